export { describeContents } from './general-page.ts';
export { withInfoAside } from './window.ts';
