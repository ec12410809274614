<template>
  <section aria-label="Sketch" />
</template>
