# Counts fixed-format COBOL by columns alone, sharing no code with the product. Prints, for each program given:
# path, effective, comment, blank, included. `books` lists the copybooks' paths, separated by semicolons.
BEGIN {
  for (n = split(books, paths, ";"); n > 0; n--) {
    name = toupper(paths[n]); sub(/.*\//, "", name); sub(/\..*/, "", name)
    book[name] = paths[n]
  }
  for (a = 1; a < ARGC; a++) {
    effective = comment = blank = included = 0
    count(ARGV[a], 0)
    print ARGV[a] "\t" effective "\t" comment "\t" blank "\t" included
  }
}

function count(path, depth,    line, code, word, words, previous, tab, w) {
  while ((getline line < path) > 0) {
    sub(/\r$/, "", line)
    if (line == "\032") continue
    while ((tab = index(line, "\t")) > 0) line = substr(line, 1, tab - 1) substr("        ", 1, 8 - (tab - 1) % 8) substr(line, tab + 1)
    code = substr(line, 7, 66)
    if (depth > 0) included++
    if (code ~ /^[*\/]/ || code ~ /^ *\*>/) { comment++; continue }
    if (code ~ /^ *$/) { blank++; continue }
    effective++
    words = split(toupper(code), word, " ")
    for (w = 1; w <= words; w++) {
      gsub(/["'.]/, "", word[w])
      if ((previous == "COPY" || previous == "INCLUDE") && word[w] in book) count(book[word[w]], depth + 1)
      previous = word[w]
    }
  }
  close(path)
}
