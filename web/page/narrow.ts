/// <reference lib="dom" />
/** Whether the page has one column, as the style sheets have it below this width. */
export const NARROW: MediaQueryList = matchMedia("(width < 62rem)");
