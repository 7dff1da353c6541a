// Fails if the dependencies are missing or older than the lockfile, and package.json then runs "npm ci". No script may
// run that itself: scripts run on the Node in node_modules, and Windows cannot delete a program that is running.
import { modified } from './prepare.js'

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.log('Installing dependencies…')
  process.exit(1)
}
