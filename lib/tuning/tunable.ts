/**
 * This folder holds every value that only chooses between ways to the same result; cpp/tuning holds
 * the addon's. Each says why it is what it is, and which benchmark row shows that. To measure one
 * again, run that row with HOUSEHOLDER_TUNING="name=value,name=value". The tests also run with
 * HOUSEHOLDER_TUNING=least, under which small matrices take the paths of large ones.
 */

/** The values that the code can work with. */
export interface TunableRange {
  least: number;
  most?: number;
}

const requests = (process.env.HOUSEHOLDER_TUNING ?? "").split(",").map((part) => part.split("="));

/** `usual`, unless HOUSEHOLDER_TUNING asks for another integer, which is then kept in range. */
export function tunable(name: string, usual: number, { least, most }: TunableRange): number {
  const asked = Number.parseInt(requests.find(([key]) => key === name)?.[1] ?? "");
  if (asked >= 0) return Math.min(Math.max(asked, least), most ?? 2 ** 30);
  return requests.some(([key]) => key === "least") ? least : usual;
}
