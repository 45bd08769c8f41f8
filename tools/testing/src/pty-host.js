// Holds the master side of one pty (relayed to the parent) or two (joined to each other).
// It is a process of its own because node-pty's masters are inherited by every child: a program
// under test would keep its own port alive, and never see an unplug.
import { execFileSync } from "node:child_process";
import { constants, openSync, symlinkSync, writeSync } from "node:fs";
import nodePty from "@lydell/node-pty";

function plug(link) {
  const pty = nodePty.open({ encoding: null });
  // The master hangs up when its last slave closes, and node-pty's own slave would steal the bytes.
  const slave = openSync(pty.ptsName, constants.O_RDWR | constants.O_NOCTTY);
  pty._slave.destroy();
  // A fresh pty echoes and edits lines until someone configures it.
  execFileSync("stty", ["raw", "-echo"], { stdio: [slave, "ignore", "inherit"] });
  symlinkSync(pty.ptsName, link);
  return pty;
}

function send(pty, bytes) {
  try {
    for (let sent = 0; sent < bytes.length; ) sent += writeSync(pty.fd, bytes, sent);
  } catch (error) {
    // As on a real line, bytes that nobody reads are lost.
    if (error.code !== "EAGAIN") throw error;
  }
}

// A message can only fail when the parent has gone, which ends this process too.
const tell = (message) => process.send(message, () => {});

const [near, far] = process.argv.slice(2).map(plug);
if (far) {
  near._master.on("data", (bytes) => send(far, bytes));
  far._master.on("data", (bytes) => send(near, bytes));
} else {
  near._master.on("data", tell);
  process.on("message", (bytes) => {
    send(near, bytes);
    tell("written");
  });
}
process.on("disconnect", () => process.exit());
tell("ready");
