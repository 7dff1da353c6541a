import { hex } from '@scure/base'
import type { Contact } from '../../shared/api/contacts.ts'
import { SottoError } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import type { Collection } from './keystore/collection.ts'

const MAX_CONTACTS = 5000

/** The people whom a wallet pays on one network. */
export class Contacts {
  readonly #stored: Collection<Contact>
  readonly #random: Random
  #byAddress: Map<string, Contact> | undefined

  constructor(stored: Collection<Contact>, random: Random) {
    this.#stored = stored
    this.#random = random
  }

  nameOf(address: string): string | undefined {
    return this.#index().get(address)?.name
  }

  list(search = ''): Contact[] {
    const wanted = search.trim().toLowerCase()
    return [...this.#index().values()]
      .filter(({ name, address, note }) =>
        [name, address, note].some((text) => text.toLowerCase().includes(wanted)),
      )
      .sort((a, b) => a.name.localeCompare(b.name) || a.id.localeCompare(b.id))
  }

  /** The address must be in its usual form. */
  save({ id, name, address, note }: Omit<Contact, 'id'> & { id?: string }): Contact {
    const old = id === undefined ? undefined : this.#get(id)
    const holder = this.#index().get(address)
    if (holder && holder.id !== id) {
      throw new SottoError('contact_exists', `That address is saved already, as "${holder.name}".`, {
        field: 'address',
      })
    }
    if (!old && this.#index().size >= MAX_CONTACTS) {
      throw new SottoError('too_many', `A wallet holds at most ${MAX_CONTACTS} contacts. Remove some first.`)
    }
    const contact = { id: id ?? hex.encode(this.#random(8)), name, address, note }
    this.#stored.put(contact.id, contact)
    if (old) this.#index().delete(old.address)
    this.#index().set(address, contact)
    return contact
  }

  remove(id: string): void {
    const { address } = this.#get(id)
    this.#stored.delete(id)
    this.#index().delete(address)
  }

  #get(id: string): Contact {
    const contact = this.#stored.get(id)
    if (!contact) throw new SottoError('unknown_contact', 'This wallet has no such contact.', { field: 'id' })
    return contact
  }

  #index(): Map<string, Contact> {
    return (this.#byAddress ??= new Map(this.#stored.values().map((contact) => [contact.address, contact])))
  }
}
