"""Editor support for rule files: syntax highlighting, completion, go-to-definition and the uses of columns."""
