"""Diagonal stripes over the socket. Start `vpanel serve --listen 7317`, then `stripes.py 7317`."""
import socket
import sys

with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as connection:
    frame = bytes(1 << column % 8 for column in range(1024))
    connection.sendall(b"reset\nwait 1ms\n")
    connection.sendall(b"cmd 8D 14 20 00 A1 C8\n")  # charge pump, horizontal addressing, upright
    connection.sendall(f"data {frame.hex(' ')}\n".encode())
    connection.sendall(b"cmd AF\nwait 100ms\nsync\n")
    print(connection.makefile().readline(), end="")
