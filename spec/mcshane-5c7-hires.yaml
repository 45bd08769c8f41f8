# yaml-language-server: $schema=schema.json
extends: mcshane-5c7
label: 5C7 (0.01° models)

units:
  deg: { scale: x100 }

unconfirmed:
  Scale of bands and offsets: >-
    McShane says that temperatures are x100 on these models. We count the proportional band, the control deadband
    and the input offset among them.

frames:
  McShane's temperature examples at 0.1°: null
  McShane's example of a negative reading (the reply's checksum is ours):
    - { action: read, address: 1, name: temperature, value: -73.28, request: "*01010000000042\r", reply: "*ffffe36096^" }
