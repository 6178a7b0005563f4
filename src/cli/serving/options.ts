import { InvalidArgumentError, Option } from "commander";
import { SETTINGS, type Setting, type Settings } from "../../server/settings.ts";
import { parseDuration, parsePort } from "../arguments.ts";
import { describeFailure } from "../failure.ts";

const LOG_LEVELS = ["info", "warn", "error", "silent"];

export interface ServerOptions extends Partial<Settings> {
  host: string;
  port: number;
}

export function addressOptions(): Option[] {
  return [
    option(
      "--host <address>",
      "AUDITGRAPH_HOST",
      "the address to listen on; any but loopback needs a token",
      String,
      "127.0.0.1",
    ),
    option("--port <number>", "PORT", "the port to listen on; 0 takes a free one", parsePort, 4000),
  ];
}

export function runningOptions(): Option[] {
  return [
    option("--retain <period>", "AUDITGRAPH_RETAIN", "delete activities older than this, such as 400d", parseDuration),
    option("--webhook <url>", "AUDITGRAPH_WEBHOOK", "post each new MEDIUM or HIGH finding there", parseWebhookUrl),
    option("--webhook-secret <text>", "AUDITGRAPH_WEBHOOK_SECRET", "sign those posts with this secret", String),
    option("--log-level <level>", "AUDITGRAPH_LOG_LEVEL", `one of ${LOG_LEVELS.join(", ")}`, parseLogLevel, "info"),
  ];
}

function parseWebhookUrl(text: string): string {
  const url = URL.parse(text);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.href;
  throw new Error("Expected a URL that starts with https:// or http://.");
}

function parseLogLevel(text: string): string {
  if (LOG_LEVELS.includes(text)) return text;
  throw new Error(`Expected one of ${LOG_LEVELS.join(", ")}.`);
}

export function settingOptions(): Option[] {
  return SETTINGS.map((setting: Setting) =>
    option(`${setting.flag} <value>`, setting.env, setting.description, setting.parse, setting.default)
      .default(setting.default, setting.defaultText || "none")
      .helpGroup("Settings:"),
  );
}

/** An empty value keeps the default, because Compose files and unit files pass unset variables on as empty. */
function option<T>(flags: string, env: string, description: string, parse: (text: string) => T, fallback?: T): Option {
  return new Option(flags, description)
    .env(env)
    .default(fallback)
    .argParser((text) => {
      try {
        return text === "" ? fallback : parse(text);
      } catch (error) {
        throw new InvalidArgumentError(describeFailure(error));
      }
    });
}
