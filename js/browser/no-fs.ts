// What plugins find in `this.fs` when the `fs` option is not given.

function refuse(method: string): () => Promise<never> {
  const message = `fs.${method} has no file system in a browser. Supply modules through the "fs" option, or through a plugin's resolveId and load hooks.`;
  return () => Promise.reject(Object.assign(new Error(message), { code: 'NO_FS_IN_BROWSER', name: 'RollupError' }));
}

export const appendFile = refuse('appendFile');
export const copyFile = refuse('copyFile');
export const lstat = refuse('lstat');
export const mkdir = refuse('mkdir');
export const mkdtemp = refuse('mkdtemp');
export const readdir = refuse('readdir');
export const readFile = refuse('readFile');
export const realpath = refuse('realpath');
export const rename = refuse('rename');
export const rmdir = refuse('rmdir');
export const stat = refuse('stat');
export const unlink = refuse('unlink');
export const writeFile = refuse('writeFile');
