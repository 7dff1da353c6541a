// npm runs "prepare" without the development dependencies when it installs a git URL or a folder globally.
import { modified } from './prepare.js'

if (!modified('node_modules/electron-vite')) {
  console.error(
    'Sotto cannot be built, because its build tools are not installed. In a clone, run "npm ci" first.\n' +
      'For a global install from a git URL, run "npm pack URL", then "npm install -g" with the file that it makes.',
  )
  process.exit(1)
}
