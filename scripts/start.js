// "npm start": installs, builds and opens the app. Its arguments go to "sotto app".
import { build, install } from './prepare.js'

install()
build()
process.argv.splice(2, 0, 'app')
await import('../bin/sotto.js')
