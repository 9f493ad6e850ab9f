"""Seeded random families, with a plain reference that says what the configurator must answer about them.

| Module      | Holds                                                             |
|-------------|-------------------------------------------------------------------|
| `formulas`  | Formulas that can write themselves down and work themselves out   |
| `reference` | A family, and the verdict on each combination, by trying them all |
| `writing`   | The same family as a rule file and tables                         |
| `generator` | Draws a family from a seed                                        |
| `edits`     | Draws a family and an edited version of it                        |

To see the files behind a failing seed, print `rule_file(random_model(seed))` and `table_files(random_model(seed))`.
"""
