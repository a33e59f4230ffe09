metadata description = 'Sends each new blob in drops to the app. Its key exists only once the published code has started.'

@description('The name output of main.bicep.')
param name string

param location string = resourceGroup().location

@description('An account can have one system topic. If it has one already, as Defender for Storage makes, name it here.')
param existingTopic string = ''

resource storage 'Microsoft.Storage/storageAccounts@2025-01-01' existing = {
  name: name
}

resource app 'Microsoft.Web/sites@2024-11-01' existing = {
  name: name
}

resource ownTopic 'Microsoft.EventGrid/systemTopics@2025-02-15' = if (empty(existingTopic)) {
  name: name
  location: location
  properties: {
    source: storage.id
    topicType: 'Microsoft.Storage.StorageAccounts'
  }
}

resource subscription 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  name: '${empty(existingTopic) ? name : existingTopic}/drops'
  dependsOn: [ownTopic]
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated']
      subjectBeginsWith: '/blobServices/default/containers/drops/blobs/'
    }
    destination: {
      endpointType: 'WebHook'
      properties: {
        endpointUrl: 'https://${app.properties.defaultHostName}/runtime/webhooks/blobs?functionName=Host.Functions.DropArrived&code=${listKeys('${app.id}/host/default', '2024-11-01').systemKeys.blobs_extension}'
      }
    }
  }
}
