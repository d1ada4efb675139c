// relay.js FROM TO MILLISECONDS passes connections on loopback along, that much later each way.
import { connect, createServer } from 'node:net';

const [from, to, delay] = process.argv.slice(2).map(Number);

function pass(source, target) {
  source.setNoDelay();
  source.on('data', (chunk) => setTimeout(() => target.write(chunk), delay));
  source.on('close', () => setTimeout(() => target.end(), delay)).on('error', () => {});
}

createServer((near) => {
  const far = connect(to, '127.0.0.1');
  pass(near, far);
  pass(far, near);
}).listen(from, '127.0.0.1', () => console.log('listening'));
