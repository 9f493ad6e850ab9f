"""Does the order desk's work: verdicts, suggestions and order lists."""
