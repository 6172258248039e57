import { DefaultDeserializer, serialize } from 'node:v8';
import { refusePlatformObjects } from './platformObjects.js';

interface HostObjectReader {
  _readHostObject(): ArrayBufferView;
}

type ViewClass = new (buffer: ArrayBufferLike) => ArrayBufferView;

/** Node reads typed arrays as views of the whole payload. Across a thread, each has memory of its own. */
class PayloadReader extends DefaultDeserializer implements HostObjectReader {
  _readHostObject(): ArrayBufferView {
    const view = (DefaultDeserializer.prototype as unknown as HostObjectReader)._readHostObject.call(this);
    const View = (Buffer.isBuffer(view) ? Uint8Array : view.constructor) as ViewClass;
    return new View(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
  }
}

/** The bytes of a value, by the same algorithm that takes it across a thread. It throws if they would not hold it all. */
export function encode(value: unknown): Buffer {
  const bytes = serialize(value);
  refusePlatformObjects(value);
  return bytes;
}

/** The value that `encode` was given. */
export function decode(bytes: Buffer): unknown {
  const reader = new PayloadReader(bytes);
  reader.readHeader();
  return reader.readValue();
}
