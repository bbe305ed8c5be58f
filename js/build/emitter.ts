import { call, type Peer } from '../engine/connection';
import { validation } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { EmittedAsset, EmittedFile, EmittedPrebuiltChunk, PluginContext } from '../types';

export type Emitter = Pick<PluginContext, 'emitFile' | 'getFileName' | 'setAssetSource'>;

/** What plugins emitted and get back in the bundle as the same object. The engine knows each by its index. */
export type Payloads = (string | Uint8Array | EmittedPrebuiltChunk)[];

function checkSource(source: unknown, asset: string): void {
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) {
    fail(validation(`The source of the asset "${asset}" must be a string, a Uint8Array or a Buffer.`));
  }
}

function assetMessage(asset: EmittedAsset, keep: (payload: Payloads[number]) => number): object {
  const { fileName, name, needsCodeReference, originalFileName, source, type } = asset;
  if (source !== undefined) checkSource(source, fileName ?? name ?? '(unnamed)');
  return { type, fileName, name, needsCodeReference, originalFileName, source, payload: source === undefined ? null : keep(source) };
}

function fileMessage(file: EmittedFile, keep: (payload: Payloads[number]) => number): object {
  const { type, fileName, name } = ((file as unknown) ?? {}) as { type?: unknown; fileName?: unknown; name?: unknown };
  if (type !== 'asset' && type !== 'chunk' && type !== 'prebuilt-chunk') {
    fail(validation(`The type of an emitted file must be "asset", "chunk" or "prebuilt-chunk", not ${JSON.stringify(type)}.`));
  }
  const label = fileName || name;
  if (label && typeof label !== 'string') fail(validation('The "fileName" and "name" of an emitted file must be strings.'));
  switch (file.type) {
    case 'asset':
      return assetMessage(file, keep);
    case 'chunk': {
      const { id, implicitlyLoadedAfterOneOf, importer, preserveSignature } = file;
      if (typeof id !== 'string') fail(validation('An emitted chunk needs the "id" of its module, as a string.'));
      return { type, fileName, name, id, implicitlyLoadedAfterOneOf, importer, preserveSignature };
    }
    case 'prebuilt-chunk':
      if (typeof file.code !== 'string' || !fileName) fail(validation('A prebuilt chunk needs a "fileName" and "code", both strings.'));
      return { type, fileName, code: file.code, payload: keep(file) };
  }
}

/** The file functions of the plugin context, for a build or for one of its outputs. */
export function createEmitter(peer: Peer, payloads: Payloads): Emitter {
  const keep = (payload: Payloads[number]): number => payloads.push(payload) - 1;
  return {
    emitFile: (file) => call(peer, 'emitFile', fileMessage(file, keep)),
    getFileName: (referenceId) => call(peer, 'getFileName', referenceId),
    setAssetSource(referenceId, source) {
      checkSource(source, referenceId);
      call(peer, 'setAssetSource', referenceId, source, keep(source));
    },
  };
}
