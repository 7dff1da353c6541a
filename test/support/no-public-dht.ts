// Importing this makes the DHT's public bootstrap nodes an error, here and in every process started from here.
process.env.SOTTO_NO_PUBLIC_DHT = '1'
