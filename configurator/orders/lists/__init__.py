"""Order lists and mails: where the codes are, what each row is, and the list given back with its verdicts."""
