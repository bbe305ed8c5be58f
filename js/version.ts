/** The version of Rollup whose behaviour Furl has. */
export const VERSION = '4.62.5';
