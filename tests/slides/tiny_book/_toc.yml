format: jb-book
root: book/index
chapters:
  - file: book/chapter
  - file: book/lectures/tiny
