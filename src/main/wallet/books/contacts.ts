import { hex } from '@scure/base'
import { formatCount } from '../../../shared/amount.ts'
import type { Contact } from '../../../shared/api/contacts.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'
import type { Collection } from '../keystore/collection.ts'
import { capped } from '../words.ts'
import { isSamePerson, nameKey, wordsOfName } from './names.ts'

const MAX_CONTACTS = 5000
const MAX_NOTE_IN_LABEL = 24
/** A name is compared with so many of the contacts that share a word with it. */
const MAX_COMPARED = 10

type StoredContact = Omit<Contact, 'label'>

/** The people whom a wallet pays on one network. */
export class Contacts {
  readonly #stored: Collection<StoredContact>
  readonly #random: Random
  #byAddress: Map<string, StoredContact> | undefined
  #byName: Map<string, StoredContact[]> | undefined

  constructor(stored: Collection<StoredContact>, random: Random) {
    this.#stored = stored
    this.#random = random
  }

  nameOf(address: string): string | undefined {
    const contact = this.#index().get(address)
    return contact && this.#labelOf(contact)
  }

  /** Where the names that a list gives its addresses are not those of the contacts. */
  disagreements(named: { address: string; name: string }[]): string[] {
    if (named.length === 0) return []
    const contacts = this.list()
    const byLabel = new Map(contacts.map((contact) => [nameKey(contact.label), contact]))
    const words = contacts.flatMap((contact) => wordsOfName(contact.name).map((word) => ({ word, contact })))
    const byWord = Map.groupBy(words, ({ word }) => word)
    // One word in common, such as a first name, does not make a stranger a contact.
    const isContact = (name: string) =>
      this.#namesakes(name).length > 0 ||
      wordsOfName(name).some((word, _, all) =>
        byWord
          .get(word)
          ?.slice(0, MAX_COMPARED)
          .some(
            ({ contact }) =>
              all.length > 1 && wordsOfName(contact.name).length > 1 && isSamePerson(name, contact.name),
          ),
      )

    const warnings = named.flatMap(({ address, name }) => {
      const holder = this.#index().get(address)
      const meant = byLabel.get(nameKey(name))
      if (!holder) {
        if (!meant && !isContact(name)) return []
        return `The address for "${name}" is not the one that is saved for that contact. Ask them whether it has changed.`
      }
      if (meant ? meant.id === holder.id : isSamePerson(name, holder.name)) return []
      return `The address for "${name}" is saved as your contact "${this.#labelOf(holder)}". Check who is meant.`
    })
    return capped([...new Set(warnings)], 'more names disagree with your contacts.')
  }

  list(search = ''): Contact[] {
    const wanted = search.trim().toLowerCase()
    return [...this.#index().values()]
      .filter(({ name, address, note }) =>
        [name, address, note].some((text) => text.toLowerCase().includes(wanted)),
      )
      .sort((a, b) => a.name.localeCompare(b.name) || a.id.localeCompare(b.id))
      .map((contact) => this.#view(contact))
  }

  /** The address must be in its usual form. */
  save({ id, name, address, note }: Omit<StoredContact, 'id'> & { id?: string }): Contact {
    const old = id === undefined ? undefined : this.#get(id)
    const holder = this.#index().get(address)
    if (holder && holder.id !== id) {
      throw new SottoError('contact_exists', `That address is saved already, as "${holder.name}".`, {
        field: 'address',
      })
    }
    if (!old && this.#index().size >= MAX_CONTACTS) {
      throw new SottoError(
        'too_many',
        `A wallet holds at most ${formatCount(MAX_CONTACTS)} contacts. Remove some first.`,
      )
    }
    const contact = { id: id ?? hex.encode(this.#random(8)), name, address, note }
    this.#stored.put(contact.id, contact)
    if (old) this.#index().delete(old.address)
    this.#index().set(address, contact)
    this.#byName = undefined
    return this.#view(contact)
  }

  remove(id: string): void {
    const { address } = this.#get(id)
    this.#stored.delete(id)
    this.#index().delete(address)
    this.#byName = undefined
  }

  #view(contact: StoredContact): Contact {
    return { ...contact, label: this.#labelOf(contact) }
  }

  /** A shared name is followed by the contact's note if that is short and its own, or else by its address's end. */
  #labelOf({ id, name, address, note }: StoredContact): string {
    const others = this.#namesakes(name).filter((other) => other.id !== id)
    if (others.length === 0) return name
    const isTelling =
      note.trim() !== '' &&
      note.length <= MAX_NOTE_IN_LABEL &&
      others.every((other) => nameKey(other.note) !== nameKey(note))
    return `${name} (${isTelling ? note.trim() : `…${address.slice(-8)}`})`
  }

  #namesakes(name: string): StoredContact[] {
    this.#byName ??= Map.groupBy(this.#index().values(), (contact) => nameKey(contact.name))
    return this.#byName.get(nameKey(name)) ?? []
  }

  #get(id: string): StoredContact {
    const contact = this.#stored.get(id)
    if (!contact) throw new SottoError('unknown_contact', 'This wallet has no such contact.', { field: 'id' })
    return contact
  }

  #index(): Map<string, StoredContact> {
    return (this.#byAddress ??= new Map(this.#stored.values().map((contact) => [contact.address, contact])))
  }
}
