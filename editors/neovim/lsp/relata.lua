return require("relata.client").config()
