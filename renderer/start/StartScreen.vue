<script setup lang="ts">
import { ArrowLeft, FilePlus, FolderOpen, Play, TrendingDown, Upload } from '@lucide/vue';
import type { Example } from '../../main/workspace/api.ts';
import iconAddress from '../../resources/icons/icon.svg';
import type { Case } from '../../solver/case/schema.ts';
import { physicsTitle } from '../forms/sections.ts';
import { useCommands } from '../state/commands.ts';
import { useFiles } from '../state/files.ts';
import { useMessages } from '../state/messages.ts';
import { useProject } from '../state/project.ts';
import StartCard from './StartCard.vue';
import { templates } from './templates.ts';

const [project, files, commands, messages] = [useProject(), useFiles(), useCommands(), useMessages()];
const create: typeof files.create = (request) => messages.attempt(() => files.create(request));
const describe = ({ physics, hasDesign }: Example): string =>
  `${physicsTitle(physics)} · ${hasDesign ? 'shape optimization' : 'simulation'}`;
const titleOf = ({ physics, geometry }: Case): string =>
  physicsTitle(physics.kind) + ('extrude' in geometry ? ' in 3D' : '');
</script>

<template>
  <main aria-label="Start">
    <div class="sheet">
      <header>
        <img :src="iconAddress" alt="" width="52" height="52" />
        <div class="grow">
          <h1>Swage</h1>
          <p class="muted">Mesh, simulate and optimize shapes on your own computer.</p>
        </div>
        <button v-if="project.state" type="button" @click="project.browsing = false">
          <ArrowLeft :size="14" /> Back to the project
        </button>
      </header>
      <section aria-labelledby="examples">
        <h2 id="examples">Examples</h2>
        <StartCard
          v-for="example in project.examples"
          :key="example.id"
          :icon="example.hasDesign ? TrendingDown : Play"
          :title="example.title"
          :detail="describe(example)"
          @click="create({ example: example.id })"
        />
      </section>
      <div class="own">
        <section aria-labelledby="new">
          <h2 id="new">New</h2>
          <StartCard
            v-for="template in templates"
            :key="template.name"
            :icon="FilePlus"
            :title="titleOf(template)"
            :detail="template.name ?? ''"
            @click="create({ case: template })"
          />
        </section>
        <section aria-labelledby="open">
          <h2 id="open">Open</h2>
          <StartCard
            :icon="FolderOpen"
            title="Open a project, a case or an airfoil…"
            detail="A .swage, .json or .dat file. Or drop one here."
            @click="commands.give(commands.all.open)"
          />
          <StartCard
            :icon="Upload"
            title="Import a drawing or a mesh…"
            detail="A .dxf, .msh or .su2 file. Or drop one here."
            @click="commands.give(commands.all.import)"
          />
        </section>
      </div>
    </div>
  </main>
</template>

<style scoped>
main {
  display: grid;
  height: 100%;
  padding: 24px 32px;
  background: var(--app);
  overflow-y: auto;
}
.sheet {
  display: grid;
  grid-template-columns: 4fr 3fr;
  gap: 20px 32px;
  width: min(860px, 100%);
  margin: auto;
  padding-bottom: 2vh;
}
header {
  display: flex;
  grid-column: 1 / -1;
  align-items: center;
  gap: 14px;
}
h1 {
  font-size: 24px;
  line-height: 30px;
  letter-spacing: -0.01em;
}
header p {
  font-size: 13px;
}
section,
.own {
  display: grid;
  align-content: start;
  gap: 8px;
}
.own {
  gap: 24px;
}
</style>
