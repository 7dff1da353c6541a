<script setup lang="ts">
import { BookUser } from 'lucide-vue-next'
import AppDialog from '../../components/AppDialog.vue'
import EmptyState from '../../components/EmptyState.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShowMore from '../../components/ShowMore.vue'
import TextField from '../../components/TextField.vue'
import { shorten } from '../../format.ts'
import { useContactSearch } from './contacts.ts'

const emit = defineEmits<{ pick: [address: string]; close: [] }>()
const { search, contacts } = useContactSearch()

function pick(address: string) {
  emit('pick', address)
  emit('close')
}
</script>

<template>
  <AppDialog title="Choose a contact" @close="emit('close')">
    <TextField v-model="search" label="Search contacts" placeholder="Search" type="search" hide-label />
    <QueryResult :query="contacts">
      <template #default="{ data }">
        <div>
          <button
            v-for="contact in data"
            :key="contact.id"
            type="button"
            class="contact row spread"
            @click="pick(contact.address)"
          >
            <strong class="truncate grow">{{ contact.label }}</strong>
            <span class="mono muted">{{ shorten(contact.address) }}</span>
          </button>
          <ShowMore :pages="contacts" />
        </div>
      </template>
      <template #empty
        ><EmptyState :icon="BookUser" title="No contacts found" text="Add them under Send, Contacts."
      /></template>
    </QueryResult>
  </AppDialog>
</template>

<style scoped>
.contact {
  width: 100%;
  padding: var(--space-2) 10px;
  border-radius: var(--radius);
}

.contact:hover {
  background: var(--accent-soft);
}
</style>
