install(TARGETS firebreak)
