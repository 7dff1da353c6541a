<script setup lang="ts">
import { ref, shallowRef, watch } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { DHT_NOTICE, leadsThroughDht } from '../../../shared/invite-link.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import AppForm from '../../components/AppForm.vue'
import CheckField from '../../components/CheckField.vue'
import FactRow from '../../components/FactRow.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import TaskProgress from '../../components/TaskProgress.vue'
import TextField from '../../components/TextField.vue'
import { useTask } from '../../composables/task.ts'
import { useDrafts } from '../../stores/drafts.ts'
import { required } from '../../typed.ts'
import { useFinish } from './finish.ts'
import SetupPage from './SetupPage.vue'

const drafts = useDrafts()
const finish = useFinish()
const task = useTask()
const typed = ref('')
const keepCopy = ref(true)
/** Holds the link that was checked, so that what is joined is what was shown. */
const checked = shallowRef<Result<'network.preview'> & { link: string }>()

watch(
  () => drafts.invite,
  (invite) => {
    if (invite === undefined) return
    typed.value = invite
    checked.value = drafts.invite = undefined
  },
  { immediate: true },
)

async function check() {
  const link = required(typed.value, 'link', 'Paste the invite that a member gave you.')
  checked.value = {
    link,
    ...(await task.run((task) => call('network.preview', { link, acceptOld: true, task }))),
  }
}

async function join(link: string) {
  const acceptOld = checked.value?.trusting !== undefined
  await finish.withNetwork(
    await task.run((task) => call('network.join', { link, acceptOld, keepCopy: keepCopy.value, task })),
  )
}
</script>

<template>
  <SetupPage
    v-if="!checked"
    title="Join a network"
    text="You will see what the invite leads to before you join."
    back="/overview"
  >
    <AppCard>
      <AppForm :action="check" submit="Check invite">
        <TextField
          v-model="typed"
          label="Invite link"
          name="link"
          :rows="4"
          mono
          placeholder="sotto://join/…"
        />
        <NoticeBox v-if="leadsThroughDht(typed)">{{ DHT_NOTICE }}</NoticeBox>
        <TaskProgress :task label="Checking the invite" />
      </AppForm>
    </AppCard>
  </SetupPage>
  <SetupPage
    v-else
    :step="checked.known ? 'A fresh invite to' : 'You are invited to'"
    :title="checked.name"
    back="/overview"
  >
    <AppCard>
      <AppForm
        :action="() => join(checked!.link)"
        :submit="checked.known ? 'The code matches: renew' : 'The code matches: join'"
      >
        <p class="well code mono" role="group" aria-label="Short code">{{ checked.code }}</p>
        <NoticeBox>
          Anyone can give a network this name. Ask the person who invited you to read out their short code, in
          person or by telephone, and join only if it is the same.
        </NoticeBox>
        <NoticeBox v-if="checked.trusting" tone="warn">{{ checked.trusting }}</NoticeBox>
        <dl>
          <FactRow label="Coin">{{ checked.ticker }}</FactRow>
          <FactRow label="Reached through">
            <p v-for="url in checked.providers" :key="url" :class="{ mono: !isDhtAddress(url) }">
              {{ isDhtAddress(url) ? 'The DHT, from anywhere' : url }}
            </p>
          </FactRow>
        </dl>
        <CheckField
          v-if="!checked.known"
          v-model="keepCopy"
          label="Keep a copy of the ledger, if it is small"
          hint="The network can be brought back from it if its founder's computer is lost."
        />
        <TaskProgress :task label="Joining" />
        <template #buttons="{ busy }">
          <AppButton :disabled="busy" @click="checked = undefined">Use another invite</AppButton>
        </template>
      </AppForm>
    </AppCard>
  </SetupPage>
</template>
