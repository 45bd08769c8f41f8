// Checks how to reach a broker. No message here repeats what was given, since that may hold a password.
import { hostname } from "node:os";
import { createSecureContext } from "node:tls";
import { ThermoctlError } from "@thermoctl/core";
import type { IClientOptions } from "mqtt";

export interface MqttOptions {
  /** `mqtt://`, `mqtts://`, `ws://` or `wss://`, without credentials. */
  readonly url: string;
  /** What every topic starts with. Default `thermoctl/HOSTNAME`. */
  readonly topic?: string | undefined;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  /** PEM text: the authority to trust in place of the usual ones, and a client certificate with its key. */
  readonly ca?: string | undefined;
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
  /** How many samples wait for a broker that is away. Default 10 000. */
  readonly backlog?: number | undefined;
}

const invalid = (message: string) => new ThermoctlError("invalid-argument", message);

/** One level of a topic. What would split it, match others or get us disconnected is percent-encoded. */
export const levelOf = (name: string) =>
  name.replace(/[%/+#\p{Cc}\p{Noncharacter_Code_Point}]/gu, encodeURIComponent);

export function prefixOf({ topic }: MqttOptions): string {
  const prefix = topic?.replace(/\/$/, "") ?? `thermoctl/${levelOf(hostname())}`;
  if (/^[^$+#\p{C}][^+#\p{C}]{0,255}$/u.test(prefix)) return prefix;
  throw invalid(
    "The MQTT topic is empty or too long, starts with $, or holds +, # or a control character. Use one like plant/hall-2.",
  );
}

export function connectionOf({ url, username, password, ca, cert, key }: MqttOptions): {
  name: string;
  options: IClientOptions;
} {
  if (url.includes("@") || url.includes("?")) {
    throw invalid(
      "The MQTT URL must hold no credentials or query, since others can see it. Use THERMOCTL_MQTT_USERNAME and THERMOCTL_MQTT_PASSWORD.",
    );
  }
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const protocol = (["mqtt", "mqtts", "ws", "wss"] as const).find((each) => parsed?.protocol === `${each}:`);
  if (!parsed?.hostname || !protocol)
    throw invalid("The MQTT URL is not valid. Write mqtt://host:1883, or mqtts://host:8883 for TLS.");
  if (password && !username)
    throw invalid("An MQTT password needs a user name. Set THERMOCTL_MQTT_USERNAME too.");
  if ((ca || cert || key) && protocol !== "mqtts" && protocol !== "wss") {
    throw invalid(`Certificates are given, but ${protocol}:// does not encrypt. Use ${protocol}s://.`);
  }
  try {
    if (Boolean(cert) !== Boolean(key) || (ca && !ca.includes("BEGIN CERTIFICATE"))) throw new Error();
    createSecureContext({ ca, cert, key });
  } catch {
    throw invalid(
      "The MQTT certificates cannot be used. Give PEM files, and a client certificate together with its unencrypted key.",
    );
  }
  const host = parsed.hostname.replace(/^\[|\]$/g, "");
  const port = Number(parsed.port) || { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 }[protocol];
  return {
    name: `${protocol}://${parsed.host}`,
    options: {
      ...{ protocol, host, hostname: host, port, ca, cert, key },
      ...(protocol.startsWith("ws") && { path: parsed.pathname }),
      ...(username && { username }),
      // Under DEBUG the client logs every packet, and its encoder every string.
      ...(password && { password: Buffer.from(password) }),
      log() {},
    },
  };
}
