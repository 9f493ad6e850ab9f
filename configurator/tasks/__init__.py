"""What users come to do, a module a task."""
