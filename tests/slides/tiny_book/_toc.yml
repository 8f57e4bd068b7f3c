format: jb-book
root: book/index
chapters:
  - file: book/01-chapter
  - file: book/lectures/tiny
