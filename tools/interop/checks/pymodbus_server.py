"""Serves ISX-like registers as unit 1: `rtu DEVICE`, or `tcp PORT` on loopback."""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

# It ends before the command register, so a command gets an exception.
words = [0] * 800
for address, word in {21: 10, 262: 250, 768: 0xFFFB, 771: 43, 774: 128}.items():
    words[address] = word
unit = ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, words), zero_mode=True)
context = ModbusServerContext(slaves={1: unit}, single=False)


async def serve(mode, where):
    if mode == "rtu":
        server = ModbusSerialServer(context, ModbusRtuFramer, port=where, baudrate=9600, stopbits=2)
        await server.start()
    else:
        server = ModbusTcpServer(context, address=("127.0.0.1", int(where)))
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
