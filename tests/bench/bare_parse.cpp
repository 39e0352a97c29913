#include <fstream>
#include <iostream>
#include <sstream>

#include "syntax/parse.h"

/// Parses one file with tree-sitter and does nothing more: the baseline for `relata check`.
int main(int argc, char** argv) {
  std::ostringstream text;
  if (argc != 2 || !(text << std::ifstream(argv[1], std::ios::binary).rdbuf())) {
    std::cerr << "usage: bare_parse FILE\n";
    return 2;
  }
  std::cout << relata::bareParse(text.str()) << '\n';
}
