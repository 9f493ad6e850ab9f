"""The text of rule files: the parser, the syntax tree, the messages for syntax errors, and the formatter."""
