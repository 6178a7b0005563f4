import { BlockList, isIP } from "node:net";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

/** No name is looked up, because the owner of any other name can make it resolve to this machine. */
export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  const version = isIP(address);
  return version === 0 ? address === "localhost" : LOOPBACK.check(address, version === 6 ? "ipv6" : "ipv4");
}
