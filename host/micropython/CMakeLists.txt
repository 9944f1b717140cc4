vpanel_ship_folder(. micropython)
