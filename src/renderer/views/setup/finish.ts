import { useRouter } from 'vue-router'
import { useDrafts } from '../../stores/drafts.ts'
import { useSession } from '../../stores/session.ts'

/** Leaves set-up, showing the wallet or network that it has just made. */
export function useFinish() {
  const session = useSession()
  const drafts = useDrafts()
  const router = useRouter()
  return {
    async withWallet(name: string) {
      await session.show(name)
      await router.replace(drafts.next)
    },
    async withNetwork({ id }: { id: string }) {
      await session.switchNetwork(id)
      await router.replace(drafts.next)
    },
  }
}
