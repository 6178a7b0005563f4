import { isIPv4, isIPv6 } from "node:net";
import { type JudgedDay, type KnownIdentity, LEAST_ACTIVE_DAYS, once } from "../history.ts";
import type { ClientUse } from "../profile/profile.ts";
import { median } from "../statistics.ts";
import { named } from "../wording.ts";
import { isPerson } from "./peers.ts";

const INTERACTIVE_TOOL =
  /^(psql|pgcli|mysql|mycli|mariadb|mongo(sh)?|sqlcmd|snowsql|isql|usql)$|sql\*?plus|dbeaver|datagrip|pgadmin|tableplus|workbench|compass|navicat|heidisql|postico|beekeeper|dbvisualizer|toad|squirrel|sequel|sql developer|(data|management) studio|ssms|robo ?t|studio t/;

function prefixOf(host: string | null, ipv4Parts: number, ipv6Parts: number): string {
  const address = host?.replace(/^::ffff:(?=\d+\.)/i, "") ?? "";
  if (isIPv4(address)) return address.split(".", ipv4Parts).join(".");
  if (isIPv6(address)) return address.toLowerCase().split(":", ipv6Parts).join(":");
  return address.replace(/\d+/g, "");
}

/** The /24 or /64 of an address. Of a host name, all but its digits. */
export const networkOf = (host: string | null): string => prefixOf(host, 3, 4);

/** The /16 or /32, within which a provider or a cluster hands out addresses. */
export const wideNetworkOf = (host: string | null): string => prefixOf(host, 2, 2);

/** An application's name without what changes by itself: versions, ids, and the name of the open window. */
export function programOf(application: string | null): string {
  const [name = ""] = (application ?? "").toLowerCase().split(/ - |[<(@/]/, 1);
  return name
    .replace(/\b[\da-f]*\d[\da-f]*\b|\bv?\d+|\d+/g, "")
    .replace(/[\s._:-]+/g, " ")
    .trim();
}

export const isInteractive = ({ application }: ClientUse): boolean => INTERACTIVE_TOOL.test(programOf(application));

export const describeClient = ({ application, host }: ClientUse): string =>
  `${named(application ?? "an unnamed application")} at ${named(host ?? "an unknown address")}`;

/** Where it connected from before the judged day, and with what. */
export const knownClients = once(({ past }: KnownIdentity) => {
  const clients = past.flatMap((day) => day.clients);
  const hosts = new Set(clients.map(({ host }) => host));
  return {
    hosts,
    networks: new Set([...hosts].map(networkOf)),
    wideNetworks: new Set([...hosts].map(wideNetworkOf)),
    programs: new Set([...new Set(clients.map(({ application }) => application))].map(programOf)),
  };
});

/** The shapes of statement that it ran before the judged day, and whether it mostly repeats them as a program does. */
export const repertoireOf = once(({ past }: KnownIdentity) => {
  const shapes = new Set<number>();
  const sharesNew = past.map((day) => {
    const before = shapes.size;
    for (const shape of day.shapes) shapes.add(shape);
    return (shapes.size - before) / Math.max(1, day.shapes.length);
  });
  return { shapes, isFixed: median(sharesNew.slice(sharesNew.length >> 1)) <= 0.1 };
});

const namesPeople = once(({ members }: JudgedDay) => members.some(isPerson));

/** Where the logs name no end users, people have accounts too, and only its habits tell a service from them. */
export const isService = once((member: KnownIdentity, day: JudgedDay): boolean => {
  const { past } = member;
  if (isPerson(member) || past.length < LEAST_ACTIVE_DAYS) return false;
  const daysByHand = past.filter(({ clients }) => clients.some(isInteractive)).length;
  return daysByHand < past.length / 4 && (namesPeople(day) || repertoireOf(member).isFixed);
});
