// Gives root a scratch folder for a home, in place of the one that the user database names.
const os = require('node:os');

const user = os.userInfo();
os.userInfo = () => ({ ...user, homedir: process.env.ROOT_HOME });
