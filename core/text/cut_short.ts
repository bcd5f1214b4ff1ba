import { SpiderError } from "../model/errors.ts";

/** The data ends before its format says that it should, or is damaged as if it did. Asking again may help. */
export class CutShortError extends SpiderError {}
