import type { Label } from "../model/types.ts";

/** What one line of a file says of an address. */
export interface Entry extends Label {
  address: string;
}
