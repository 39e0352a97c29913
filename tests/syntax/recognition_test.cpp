#include "syntax/recognition.h"

#include <gmock/gmock.h>

namespace relata {
namespace {

bool passesForScheme(const char* text, const char* path = "a.scm") {
  return isSurelyScheme(*readDocument(std::make_shared<SourceFile>(path, text)));
}

TEST(Recognition, AcceptsSchemeEvenWhenBroken) {
  for (const char* text : {
           "",
           "; a note",
           "(f 1)\n'x 2 \"three\"",
           "#lang racket\nx y z",
           "#!r6rs\n(library (a))",
           "#!/usr/bin/env scheme-script\n(main)",
           "(define (f x)) a b c)",
           "(test 1\n(define x 1)",
           "(f)\n(define x 1)\nx",
           "(define @rest '(a (@ (href \"b\"))))",
           "(f `(1 ,@more))",
       }) {
    EXPECT_TRUE(passesForScheme(text)) << text;
  }
}

TEST(Recognition, RefusesWhatOnlySharesAnExtension) {
  for (const char* text : {
           "web:\n  pkg.installed:\n    - name: web",
           "# A state\nweb:\n  - a",
           "#!jinja|yaml\nweb:\n  - a",
           "---\nweb: 1",
           "\"web\":\n  - a",
           "{% for a in b %}\n  {{ a }}\n{% endfor %}",
           "init:\n  file.managed:\n    - contents: |\n        (define x 1)\n        (run* (q))",
           "<?xml version=\"1.0\"?>\n<sld>\n  <a>(define x)</a>\n</sld>",
           "<% if $A %>\n  <p>$B</p>\n<% end_if %>",
           "(c) Somebody\n  <p>$B</p>",
           "{\n    \"a\": [1, 2]\n}",
           "[section]\n  a = 1",
           "  1 2 3\n  4 5 6",
           "(call\n    name: (identifier) @function)",
           "(import (name) @module)",
           "[\"define\" \"run\"] @keyword",
           "((symbol) @_head (#eq? @_head \"run\"))",
       }) {
    EXPECT_FALSE(passesForScheme(text)) << text;
  }
}

TEST(Recognition, NeedsMoreOfAFileThatIsNamedOtherwise) {
  EXPECT_TRUE(passesForScheme("(define x 1)", "a.sch"));
  EXPECT_TRUE(passesForScheme("(f 1)", "<stdin>"));
  EXPECT_FALSE(passesForScheme("(require 'cl-lib)\n(defun f () 1)", "a.el"));
}

}  // namespace
}  // namespace relata
