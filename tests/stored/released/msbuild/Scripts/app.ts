declare const MODE: string;
export const mode = MODE;
console.log(mode);
