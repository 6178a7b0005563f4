// The driver gives `sslmode` meanings of its own. This file gives the TLS parameters those that they have for psql.
import { existsSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";
import { type ConnectionOptions, checkServerIdentity, type PeerCertificate } from "node:tls";
import pg from "pg";

/** Whether each attempt of a mode is encrypted, in the order tried. */
const ATTEMPTS: Record<string, boolean[]> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  "verify-ca": [true],
  "verify-full": [true],
  // This one is the driver's own. It ignores a root certificate.
  "no-verify": [true],
};

/** The driver's parameter `ssl`, and the mode that does the same. */
const DRIVER_MODES: Record<string, string> = {
  true: "verify-full",
  1: "verify-full",
  0: "disable",
  false: "disable",
  "no-verify": "no-verify",
};

/** The files that psql reads from its own folder when no parameter names them. */
const DEFAULT_FILES = {
  sslrootcert: "root.crt",
  sslcrl: "root.crl",
  sslcert: "postgresql.crt",
  sslkey: "postgresql.key",
};

const TLS_PARAMETER = /^ssl(mode|rootcert|crl|cert|key|password|negotiation)?=/;

type TlsSetting = (name: string) => string | undefined;

function readFileOf(name: keyof typeof DEFAULT_FILES, setting: TlsSetting, env: NodeJS.ProcessEnv): Buffer | undefined {
  const folder = env.APPDATA ? join(env.APPDATA, "postgresql") : join(env.HOME ?? homedir(), ".postgresql");
  const usual = join(folder, DEFAULT_FILES[name]);
  const path = setting(name) ?? (existsSync(usual) ? usual : undefined);
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (cause) {
    throw new Error(`Cannot read the file of ${name}: ${(cause as Error).message}`, { cause });
  }
}

/** Unlike Node.js, psql finds an IP address in the common name of a certificate that lists no addresses. */
function checkHostName(host: string, certificate: PeerCertificate): Error | undefined {
  const listsAddresses = certificate.subjectaltname?.includes("IP Address:");
  if (isIP(host) && !listsAddresses && certificate.subject?.CN === host) return undefined;
  return checkServerIdentity(host, certificate);
}

function tlsOptions(mode: string, setting: TlsSetting, env: NodeJS.ProcessEnv): ConnectionOptions {
  const read = (name: keyof typeof DEFAULT_FILES): Buffer | undefined => readFileOf(name, setting, env);
  const ca = mode === "no-verify" || setting("sslrootcert") === "system" ? undefined : read("sslrootcert");
  const cert = read("sslcert");
  // Without a root certificate, the public authorities are trusted. They vouch for a name, so it is always checked.
  const checksName = mode === "verify-full" || (mode === "verify-ca" && !ca);
  return {
    ca,
    crl: ca && read("sslcrl"),
    cert,
    key: cert && read("sslkey"),
    passphrase: setting("sslpassword"),
    rejectUnauthorized: checksName || ca !== undefined,
    checkServerIdentity: checksName ? checkHostName : () => undefined,
  };
}

function modeOf(setting: TlsSetting, driverMode: string | undefined): string {
  const usesSystemRoots = setting("sslrootcert") === "system";
  const mode = driverMode ?? setting("sslmode") ?? (usesSystemRoots ? "verify-full" : "prefer");
  if (!Object.hasOwn(ATTEMPTS, mode)) {
    throw new Error(`sslmode is "${mode}", but must be disable, allow, prefer, require, verify-ca or verify-full.`);
  }
  if (usesSystemRoots && mode !== "verify-full") {
    throw new Error(`sslmode is "${mode}", but must be verify-full with sslrootcert=system.`);
  }
  return mode;
}

/** The ways to connect that a URL allows, in the order to try them. A parameter beats its PG… variable. */
export function connectionAttempts(url: string, env: NodeJS.ProcessEnv = process.env): pg.ClientConfig[] {
  const [base, query = ""] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  const setting: TlsSetting = (name) => parameters.get(name) || env[`PG${name.toUpperCase()}`] || undefined;
  const driverMode = parameters.has("sslmode") ? undefined : DRIVER_MODES[parameters.get("ssl") ?? ""];
  const mode = modeOf(setting, driverMode);

  const others = query.split("&").filter((parameter) => parameter && !TLS_PARAMETER.test(parameter));
  const connectionString = others.length > 0 ? `${base}?${others.join("&")}` : base;
  // The driver settles the URL against its defaults; this client never connects.
  const isSocket = new pg.Client({ connectionString, ssl: true }).host.startsWith("/");
  const attempts = isSocket ? [false] : (ATTEMPTS[mode] ?? []);
  // Left in the URL, this parameter would make the driver replace our options with its own.
  const sslnegotiation = setting("sslnegotiation") as pg.ClientConfig["sslnegotiation"];
  return attempts.map((isEncrypted) =>
    isEncrypted
      ? { connectionString, ssl: tlsOptions(mode, setting, env), sslnegotiation }
      : { connectionString, ssl: false, sslnegotiation: "postgres" },
  );
}
