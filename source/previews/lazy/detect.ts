import { fileTypeFromBuffer } from 'file-type/core';

export { fileTypeFromBuffer };
