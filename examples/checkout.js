// A shop's checkout: asks for a payment and waits for it. It needs Node 22 or later and no package.
//
//   sotto --rpc-port 7700 node run --wallet shop
//   node examples/checkout.js ws://127.0.0.1:7700 "$SOTTO_HOME/rpc.token" shop 12.5 "Order 1042"
import { readFileSync } from 'node:fs'

const [url, tokenFile, wallet, amount, memo] = process.argv.slice(2)
const socket = new WebSocket(url, `sotto.token.${readFileSync(tokenFile, 'utf8').trim()}`)
const calls = new Map()
let news = Promise.withResolvers()

function call(method, params) {
  const id = crypto.randomUUID()
  socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }))
  return new Promise((resolve, reject) => calls.set(id, { resolve, reject }))
}

socket.onmessage = ({ data }) => {
  const { id, result, error } = JSON.parse(data)
  if (id === undefined) return news.resolve()
  if (error) calls.get(id).reject(new Error(error.message))
  else calls.get(id).resolve(result)
  calls.delete(id)
}
socket.onclose = () => {
  console.error('No connection to Sotto. A request stays open: look it up with request.get.')
  process.exit(1)
}
await new Promise((resolve) => (socket.onopen = resolve))

// Subscribing first means that no payment can slip in between.
await call('subscribe', ['transaction', { wallet }])
let request = await call('request.create', { wallet, amount, memo })
console.log(`pay: ${request.link}`)

// A request has its own address, and counts only money that is verified and not time-locked.
while (request.status !== 'paid') {
  await news.promise
  news = Promise.withResolvers()
  request = await call('request.get', { wallet, id: request.id })
}
console.log(`paid: ${request.received} ${request.asset.ticker}`)
process.exit(0)
