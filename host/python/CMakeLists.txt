vpanel_ship_folder(. python)
