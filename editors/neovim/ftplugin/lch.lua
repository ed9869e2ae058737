require("metaphor.buffer").configure()
