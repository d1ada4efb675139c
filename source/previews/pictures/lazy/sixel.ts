export { image2sixel } from 'sixel/lib/SixelEncoder.js';
