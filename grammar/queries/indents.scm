; The language server's formatter knows more forms, and aligns operands.
[(list) (vector) (tagged_list)] @indent.begin

[(string) (here_string) (block_comment)] @indent.auto
