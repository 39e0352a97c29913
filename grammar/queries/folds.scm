[(list) (vector) (tagged_list) (block_comment) (here_string)] @fold
