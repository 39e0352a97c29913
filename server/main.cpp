#include "cli/command_line.h"

int main(int argc, char** argv) { return relata::cli::runCommandLine(argc, argv); }
