// "npm start", once the dependencies are installed: builds and opens the app. Its arguments go to "sotto app".
import { build } from './prepare.js'

build()
process.argv.splice(2, 0, 'app')
await import('../bin/sotto.js')
