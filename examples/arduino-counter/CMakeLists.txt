vpanel_add_sketch(arduino-counter arduino-counter.ino)
