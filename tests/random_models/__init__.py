"""One seeded generator for the rule language, with a plain reference that says what the configurator must answer.

The reference follows the manual, works by trying every combination, and shares no code with the configurator.

| Module          | Holds                                                                          |
|-----------------|--------------------------------------------------------------------------------|
| `units`         | Units and rounding                                                             |
| `formulas`      | Formulas that can write themselves down and work themselves out                |
| `codes`         | Spellings and the pieces of an order code, which can do the same               |
| `records`       | A family with its options, tables, rules, parts and facts                      |
| `writing`       | The same records as rule files and tables                                      |
| `reference`     | The variants of a family on a day, with their codes and verdicts               |
| `links`         | The variant that is chosen as a part or a successor                            |
| `parts`, `sums` | The parts list of a variant, and that of a whole order list                    |
| `draw`          | Draws formulas, tables and rules; `draw_options` and `draw_parts` do the rest  |
| `generator`     | Draws a root of four families from a seed                                      |
| `edits`         | Draws a later version of a root                                                |
| `crowded_codes` | Draws a family whose codes may clash                                           |
| `open_codes`    | Gives a drawn family a free text, a word among numbers and a hidden option     |
| `numbered`      | Gives the families of a drawn root article numbers, and edits these            |
| `features`      | Which features bear on an answer, so that a test can demand each pair of them  |
| `asking`        | Puts a root before the configurator                                            |

A new feature needs a field in `records`, its text in `writing`, its meaning in the reference, a method that
draws it, and a function in `features`. A new command needs only a test that takes `asking.case_of`.

`RANDOM_ROOTS=500` gives more seeds. To try a failing seed with the commands, write its files to a folder with
`support.write(folder, files_of(random_root(seed)))`, and ask with `--on` for one of `draw.DAYS`.
"""
