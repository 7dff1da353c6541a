import { ref } from 'vue'
import { call } from '../../api.ts'
import { usePages } from '../../composables/pages.ts'
import { useSettled } from '../../composables/settled.ts'
import { useSession } from '../../stores/session.ts'

export function useContactSearch() {
  const session = useSession()
  const search = ref('')
  const settled = useSettled(() => search.value.trim())
  const contacts = usePages(
    (paging) => call('contact.list', { ...session.inWallet, ...paging, search: settled.value || undefined }),
    { subject: settled },
  )
  return { search, contacts }
}
