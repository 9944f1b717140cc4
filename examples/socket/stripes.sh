#!/bin/sh
# Diagonal stripes with nc. Start `vpanel serve --listen 7317`, then `stripes.sh 7317`.
{
    echo "i2c 3C 00 8D 14 20 00 A1 C8" # charge pump, horizontal addressing, upright
    for _ in $(seq 128); do
        echo "i2c 3C 40 01 02 04 08 10 20 40 80"
    done
    printf 'i2c 3C 00 AF\nwait 100ms\nsync\n'
} | nc -N 127.0.0.1 "$1"
