"""From the syntax tree to the model: names, types and units are checked here."""
