"""What helps with writing rules: colours, names and where they lead."""
