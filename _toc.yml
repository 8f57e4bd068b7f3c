format: jb-book
root: book/index
parts:
  - caption: Equal variances
    numbered: 1
    chapters:
      - file: book/01-one-way-anova
      - file: book/02-bonferroni
      - file: book/03-tukey
      - file: book/04-scheffe
      - file: book/05-sample-size
      - file: book/06-two-way
  - caption: Unequal variances
    numbered: 1
    chapters:
      - file: book/07-unequal-variances
      - file: book/08-one-way-pb
      - file: book/09-two-way-pb
      - file: book/10-three-way-pb
      - file: book/11-how-good
      - file: book/12-your-own-data
  - caption: Further topics
    numbered: 1
    chapters:
      - file: book/13-blocks
      - file: book/14-error-rates
  - caption: Try it yourself
    chapters:
      - file: book/practice/index
      - file: book/calculator
      - file: book/gallery/index
        sections:
          - file: book/gallery/max_q
          - file: book/gallery/power
          - file: book/gallery/interval_families
          - file: book/gallery/multipliers
          - file: book/gallery/tukey_kramer
          - file: book/gallery/bootstrap_draws
          - file: book/gallery/factorial
          - file: book/gallery/planning
  - caption: Teaching
    chapters:
      - file: book/lectures/index
        sections:
          - file: book/lectures/1-contrasts
          - file: book/lectures/2-tukey-scheffe
          - file: book/lectures/3-two-factors
          - file: book/lectures/4-unequal-variances
          - file: book/lectures/5-bootstrap
          - file: book/lectures/6-factorial
          - file: book/lectures/7-blocks
          - file: book/lectures/8-error-rates
          - file: book/lectures/single
          - file: book/lectures/three-multipliers
      - file: book/instructors
  - caption: Reference
    chapters:
      - file: book/formulas
      - file: book/tables
      - file: book/glossary
      - file: book/software
      - file: book/textbooks
      - file: book/reading-the-papers
      - file: book/bibliography
      - file: book/reference/index
        sections:
          - file: book/reference/install
          - file: book/reference/library
          - file: book/reference/design
          - file: book/reference/files
          - file: book/reference/commands
          - file: book/reference/explorers
          - file: book/reference/browser
          - file: book/reference/homework
          - file: book/reference/assignments
          - file: book/reference/exams
          - file: book/reference/course
          - file: book/reference/simulation
          - file: book/reference/performance
          - file: book/reference/api
          - file: book/reference/source
          - file: book/reference/contributing
