LIBRARIES += libarchive
