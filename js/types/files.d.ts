export type BufferEncoding = 'ascii' | 'utf8' | 'utf16le' | 'ucs2' | 'base64' | 'base64url' | 'latin1' | 'binary' | 'hex';

export interface RollupDirectoryEntry {
  name: string;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

export interface RollupFileStats extends Omit<RollupDirectoryEntry, 'name'> {
  size: number;
  atime: Date;
  birthtime: Date;
  ctime: Date;
  mtime: Date;
}

export interface WriteFileOptions {
  encoding?: BufferEncoding | null;
  flag?: string | number;
  mode?: string | number;
}

/** The part of `node:fs/promises` that the `fs` option has to provide. */
export interface RollupFsModule {
  appendFile(path: string, data: string | Uint8Array, options?: WriteFileOptions): Promise<void>;
  copyFile(source: string, destination: string, mode?: string | number): Promise<void>;
  lstat(path: string): Promise<RollupFileStats>;
  mkdir(path: string, options?: { recursive?: boolean; mode?: string | number }): Promise<void>;
  mkdtemp(prefix: string): Promise<string>;
  readdir(path: string, options?: { withFileTypes?: false }): Promise<string[]>;
  readdir(path: string, options?: { withFileTypes: true }): Promise<RollupDirectoryEntry[]>;
  readFile(path: string, options?: { encoding?: null; flag?: string | number; signal?: AbortSignal }): Promise<Uint8Array>;
  readFile(path: string, options?: { encoding: BufferEncoding; flag?: string | number; signal?: AbortSignal }): Promise<string>;
  realpath(path: string): Promise<string>;
  rename(from: string, to: string): Promise<void>;
  rmdir(path: string, options?: { recursive?: boolean }): Promise<void>;
  stat(path: string): Promise<RollupFileStats>;
  unlink(path: string): Promise<void>;
  writeFile(path: string, data: string | ArrayBuffer | ArrayBufferView, options?: WriteFileOptions): Promise<void>;
}
