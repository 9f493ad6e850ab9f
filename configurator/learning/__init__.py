"""Writes families from a list of articles. `lists.learn_list` is the way in."""
