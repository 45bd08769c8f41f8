import { existsSync } from "node:fs";
import { readdir, readFile, realpath } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { BindingInterface } from "@serialport/bindings-cpp";
import { printable } from "../settings.js";
import type { ListedPort } from "./port.js";

type Details = Partial<Omit<ListedPort, "path">>;

// For systems that hide /sys. It leaves out ttyS, because most of those have no hardware behind them.
const ADAPTER_NAME = /^(tty(USB|ACM|AMA|XRUSB|WCH)|rfcomm)\d+$/;

export async function listBindingPorts(binding: BindingInterface): Promise<ListedPort[]> {
  const ports = (await binding.list()).map(({ path, serialNumber, ...details }) =>
    // For an adapter with no serial number, Windows makes one up from the USB socket, with & in it.
    listed(path, { ...details, serialNumber: serialNumber?.includes("&") ? undefined : serialNumber }),
  );
  return ports.sort(byLikelihood);
}

/** Asks the kernel, because the binding's own list needs `udevadm`, which small systems lack. */
export async function listLinuxPorts(root: string): Promise<ListedPort[]> {
  const dev = `${root}/dev`;
  const aliases = await readAliases(`${dev}/serial/by-id`);
  const ports = (await namesIn(dev))
    .filter((name) => /^(tty\D|rfcomm)/.test(name))
    .map(async (name) => {
      const details = await describe(name, `${root}/sys/class/tty/${name}`);
      const own = aliases.filter(({ target }) => target === name).map(({ path }) => path);
      return details ? [listed(`${dev}/${name}`, { ...details, aliases: own })] : [];
    });
  return (await Promise.all(ports)).flat().sort(byLikelihood);
}

/** Undefined for a name with no port behind it. */
async function describe(name: string, entry: string): Promise<Details | undefined> {
  const device = await realpath(`${entry}/device`).catch(() => undefined);
  if (!device) return ADAPTER_NAME.test(name) ? {} : undefined;
  // The kernel reserves ttyS names for UARTs that are not fitted, and gives them type 0.
  if ((await attribute(entry, "type")) === "0") return undefined;
  const usb = ancestorWith(device, "idVendor");
  if (!usb) return {};
  const usbInterface = ancestorWith(device, "bInterfaceNumber") ?? device;
  return {
    manufacturer: (await attribute(usb, "manufacturer")) ?? (await attribute(usb, "product")),
    serialNumber: await attribute(usb, "serial"),
    vendorId: await attribute(usb, "idVendor"),
    productId: await attribute(usb, "idProduct"),
    socket: `${await attribute(usbInterface, "bInterfaceNumber")}.${await attribute(device, "port_number")}`,
  };
}

async function readAliases(folder: string): Promise<{ path: string; target: string }[]> {
  const aliases = (await namesIn(folder)).map(async (name) => {
    const path = join(folder, name);
    return { path: printable(path), target: basename(await realpath(path).catch(() => "")) };
  });
  return Promise.all(aliases);
}

function ancestorWith(start: string, file: string): string | undefined {
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, file))) return folder;
  }
  return undefined;
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}

async function attribute(folder: string, name: string): Promise<string | undefined> {
  return tidy(await readFile(join(folder, name), "utf8").catch(() => undefined));
}

function listed(path: string, details: Details): ListedPort {
  return {
    path,
    manufacturer: tidy(details.manufacturer),
    serialNumber: tidy(details.serialNumber),
    vendorId: tidy(details.vendorId)?.toLowerCase(),
    productId: tidy(details.productId)?.toLowerCase(),
    aliases: details.aliases ?? [],
    socket: details.socket,
  };
}

function tidy(text: string | undefined): string | undefined {
  return printable(text?.trim() ?? "") || undefined;
}

function byLikelihood(a: ListedPort, b: ListedPort): number {
  return Number(!a.vendorId) - Number(!b.vendorId) || a.path.localeCompare(b.path, "en", { numeric: true });
}
