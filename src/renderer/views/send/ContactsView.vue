<script setup lang="ts">
import { BookUser, Pencil, Plus, Trash2 } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import { useRouter } from 'vue-router'
import type { Contact } from '../../../shared/api/contacts.ts'
import { call } from '../../api.ts'
import ActionRow from '../../components/ActionRow.vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import EmptyState from '../../components/EmptyState.vue'
import FormDialog from '../../components/FormDialog.vue'
import IconButton from '../../components/IconButton.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShortText from '../../components/ShortText.vue'
import ShowMore from '../../components/ShowMore.vue'
import TextField from '../../components/TextField.vue'
import { useDrafts } from '../../stores/drafts.ts'
import { useSession } from '../../stores/session.ts'
import { required } from '../../typed.ts'
import { useContactSearch } from './contacts.ts'

type Edited = Omit<Contact, 'id' | 'label'> & { id?: string }

const session = useSession()
const drafts = useDrafts()
const router = useRouter()
const { search, contacts } = useContactSearch()
const edited = ref<Edited>()
const removing = shallowRef<Contact>()

async function save({ id, name, address, note }: Edited) {
  required(name, 'name', 'Give the contact a name.')
  await call('contact.save', { ...session.inWallet, id, name, address, note })
  await contacts.reload()
}

async function remove({ id }: Contact) {
  await call('contact.remove', { ...session.inWallet, id })
  await contacts.reload()
}

async function pay({ address }: Contact) {
  drafts.payment = { to: address }
  await router.push('/send')
}
</script>

<template>
  <div class="row">
    <div class="grow">
      <TextField v-model="search" label="Search contacts" placeholder="Search" type="search" hide-label />
    </div>
    <AppButton variant="primary" :icon="Plus" @click="edited = { name: '', address: '', note: '' }"
      >Add a contact</AppButton
    >
  </div>
  <AppCard flush>
    <QueryResult :query="contacts">
      <template #default="{ data }">
        <ActionRow v-for="contact in data" :key="contact.id" :title="contact.label" :text="contact.note">
          <ShortText class="muted" :text="contact.address" what="address" />
          <IconButton :icon="Pencil" :label="`Edit ${contact.label}`" @click="edited = { ...contact }" />
          <IconButton :icon="Trash2" :label="`Remove ${contact.label}`" @click="removing = contact" />
          <AppButton small :aria-label="`Pay ${contact.label}`" @click="pay(contact)">Pay</AppButton>
        </ActionRow>
        <ShowMore :pages="contacts" />
      </template>
      <template #empty>
        <EmptyState
          :icon="BookUser"
          :title="search ? 'No contact matches' : 'No contacts yet'"
          text="A contact's name shows in place of the address when you review a payment, and in your history."
        />
      </template>
    </QueryResult>
  </AppCard>
  <FormDialog
    v-if="edited"
    :title="edited.id ? 'Edit contact' : 'Add a contact'"
    submit="Save"
    :action="() => save(edited!)"
    @close="edited = undefined"
  >
    <TextField v-model="edited.name" label="Name" name="name" maxlength="64" />
    <TextField v-model="edited.address" label="Address" name="address" :rows="3" mono />
    <TextField v-model="edited.note" label="Note" name="note" optional />
  </FormDialog>
  <FormDialog
    v-if="removing"
    :title="`Remove ${removing.label}?`"
    description="Past payments stay in your history."
    submit="Remove"
    variant="danger"
    :action="() => remove(removing!)"
    @close="removing = undefined"
  />
</template>
