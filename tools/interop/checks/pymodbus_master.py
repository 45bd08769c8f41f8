"""Reads and writes unit 1 on a serial device, and prints what happened as JSON."""
import json
import sys

from pymodbus.client import ModbusSerialClient

client = ModbusSerialClient(sys.argv[1], baudrate=9600, stopbits=2, timeout=5)
client.connect()
print(json.dumps({
    "model": client.read_holding_registers(21, 1, slave=1).registers,
    "echo": client.write_register(270, 166, slave=1).value,
    "setpoint": client.read_holding_registers(270, 1, slave=1).registers,
    "resistance": client.read_holding_registers(768, 11, slave=1).registers[3],
    "reserved": client.read_holding_registers(271, 1, slave=1).exception_code,
}))
