"""What an edit changes. Every edit is either shown or proved harmless; `families.py` puts the parts together."""
