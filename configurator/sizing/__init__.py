"""The engineer's work: data sheets, checks against a job, and selecting a variant."""
